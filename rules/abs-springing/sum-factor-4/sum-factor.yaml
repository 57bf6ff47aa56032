# yaml-language-server: $schema=../../../schemas/clause.schema.json
reason: The sum for sum frequencies meets each pair of waves twice, so the true variance needs half the printed factor.
edit:
  pair_factor: {cells: {rapid: 4}}
  qtf-convention:
    computed: 4 for sum frequencies, and 8 for difference frequencies.
    why: These give the variance of Re ΣΣ a_s a_t H_st exp(i(ω_s ± ω_t)t).
    without: alternatives
supersedes: [pair_density]
examples:
  - {expect: {pair_factor.rapid: 4}}
