version: 1
schedule: "30 6 * * *"
timezone: Europe/Berlin
owners: [Acme]
projects:
  - github:acme/shop
  - source: jira:shop
    schedule: "0 7 * * 1-5"
    timezone: America/New_York
