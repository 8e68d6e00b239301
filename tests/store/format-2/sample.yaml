title: A sample of format 2
study: {protocol: P-2, outcome: the response at week 12, subjects: participants}
tables:
  - id: forms
    design: two-proportions
    grid: {p2: [0.2, 0.6], risk_ratio: [1.5, 2], beta: 0.1, ratio: "2:1", block: 3, dropout: 10%, screen_failure: 20%}
    where: p1 < 1
    chosen: {p2: 0.2, risk_ratio: 2}
  - id: solved
    design: equivalence
    grid: {delta: 0, total: [39, 40], power: 0.8, layout: [paired, crossover], solve: margin}
  - id: total
    design: anova
    grid: {groups: 3, eta2: 0.06, power: 0.8, solve: total}
