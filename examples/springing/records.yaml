# Synthetic stress records for three sea states, five minutes each. Real ones are far longer.
format: 1
id: synthetic-records
sn_class: E
flexible_series: records.csv
