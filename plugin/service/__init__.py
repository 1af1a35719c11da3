"""The bot as a long-running service: webhooks and a schedule ask for turns, and workers take them."""
