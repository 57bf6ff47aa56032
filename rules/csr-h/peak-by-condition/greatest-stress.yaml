# yaml-language-server: $schema=../../../schemas/clause.schema.json
reason: The greatest stress may be meant for each loading condition by itself. That never gives less damage.
edit:
  greatest_stress:
    formula: max(stress_range + mean_stress over load_case)
  greatest_principal_stress:
    formula: max(principal_range + principal_mean over load_case)
  all-conditions:
    computed: The greatest of the load cases of each loading condition by itself.
    why: No loading condition then gains from yielding in another, which the ship may meet only late.
    without: alternatives
supersedes: [corrected_mean]
examples:
  - given: {yield_stress: 235, stress_range: 100, mean_stress.laden: 250, mean_stress.ballast: 20}
    expect: {corrected_mean.laden.all: 215, corrected_mean.ballast.all: 20}
  - given: {yield_stress: 235, principal_range: 100, principal_mean.laden: 250, principal_mean.ballast: 20}
    expect: {corrected_principal_mean.laden.all.across: 215, corrected_principal_mean.ballast.all.across: 20}
