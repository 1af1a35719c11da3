version: 1
stakeholders:
  - {name: sales, weight: 8, expects: 3}
  - {name: ops, weight: 3}
capacity: 30
minimum: 10
budget: 120
time: {capacity: 160, minimum: 40, budget: 600}
releases: 3
max_releases: 5
cadence: 2 weeks
start: 2027-01-04
release_names: ["1.9", "1.10"]
buckets: [Ideas]
prefer: value
keep_order: false
seed: 7
scope:
  labels: [area/*]
  types: [Story, Bug]
  exclude_labels: [chore]
  exclude_types: [Spike]
  exclude_milestones: [Icebox]
labels:
  security: {urgency: 10, risk: 4}
  customer/*: {value: {sales: 9}}
  needs-design: blocked
fields:
  Pain: urgency:ops
  Beast: {as: cost, values: {Mouse: 1, Whale: 20}}
links:
  Feeds: before
columns:
  Zusammenfassung: Summary
bot: {mode: auto, max_moves: 5, allow: [release-manager]}
jira:
  jql: component = Checkout
  rank_field: Rank
  priorities: [Gold, Silver, Bronze]
  show_restricted: true
