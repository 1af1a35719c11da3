# What `milepost serve --service-file` serves. A GitHub App also serves wherever it is installed.
version: 1
projects: []
# projects:
#   - github:acme/shop
#   - source: jira:SHOP
#     schedule: "0 7 * * mon-fri"
#     timezone: Europe/Berlin
