"""From searches to a few plans that a team would accept, with their explanations."""
