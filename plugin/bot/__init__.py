"""The bot: one turn reads the tracker, answers commands, re-plans and keeps the comment. It knows no tracker."""
