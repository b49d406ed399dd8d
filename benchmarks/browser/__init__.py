"""Running the chapters in Chromium. `tests/browser` judges the runs, and records their times."""
