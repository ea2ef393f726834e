"""Watching the inbox, the markets and the watched engagements."""
