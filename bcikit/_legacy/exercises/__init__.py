"""The exercises of earlier editions. Their checks still work."""
