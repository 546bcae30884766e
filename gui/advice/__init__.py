"""The dialogs that ask what the overhaul advice needs."""
