"""Land methods. Each fits all validation folds at once, so one formula values and is tested."""
