title: A sample of format 1
version: "1.0"
study: {protocol: S-1, outcome: weight, unit: g, subjects: rats, rationale: A sample., source: A sample.,
        prepared_by: Statistician, approved_by: Study director}
tables:
  - id: comparison
    grid: {k: 2, delta: [0, 1], power: 80%, df: [inf, 20], dropout: 0.1, definition: all-pairs}
    compare:
      Dunnett: {design: dunnett, allocation: "2:1:1"}
      t tests: {design: repeated-t, adjust: bonferroni, method: formula}
    chosen: {group: Dunnett, delta: 1, df: 20}
  - id: means
    design: anova
    grid: {means: [[0, 1, 1], [0, 0, 2]], n: 5}
  - id: effect
    design: binomial
    grid: {p0: 0.3, n: 40, power: 0.8, sides: 1, direction: [upper, lower]}
  - design: c-star
    grid: {df: [1, 2]}
