# yaml-language-server: $schema=../../schema.json
# The company's own policy, apart from the makers' figures. It holds for every catalogue.
format: 1
policy:
  discontinued: discontinued.csv
  margins: margins.csv
  figures: figures.csv

rules:
  - extend: machine
    file: machines.csv
    aliases: words.csv

  - extend: driver
    file: drivers.csv

  - extend: shore
    file: hardnesses.csv
