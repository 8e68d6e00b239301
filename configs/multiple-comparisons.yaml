title: Comparing several treatments
subtitle: Which procedure, and how many subjects does it save?
version: "1.0"

chapters:
  - id: procedure
    title: Which procedure?
    text: |
      All six procedures here compare each of *k* treatments with one control, and hold the family-wise level. They
      differ in two ways. Dunnett’s three use the correlation that the shared control gives the comparisons, and
      Bonferroni’s, Holm’s and Hochberg’s do not. The stepwise ones relax their constant as hypotheses are rejected,
      and the single-step ones do not.

      **When every effective arm must be found, plan for a stepwise procedure.** Most of the saving over Bonferroni’s
      correction comes from the steps, and only a little from the correlation. Step-down Dunnett is a sound default:
      it rejects whatever the single-step test and Holm’s procedure reject. Step-up needs about as many subjects. Keep
      the single-step test if you need its simultaneous confidence intervals.

      The stepwise sizes hold however many of the arms turn out to work. Assuming that all of them do gives a smaller
      size that does not keep its power, as the last table of this chapter shows.
  - id: allocation
    title: How large a control arm?
    text: |
      The control takes part in every comparison, so it pays to make it larger than the other arms. The saving grows
      with *k*, and adds to that of the procedure.
  - id: definition
    title: Which power?
    text: |
      The definition of power matters more than the procedure. Finding every effective arm can take twice as many
      subjects as finding one of them, so a protocol must say which it promises, and at which means.
  - id: other-questions
    title: Other questions
    text: |
      Comparing every pair of groups, or guarding every contrast, takes more subjects than comparing with a control.
      Asking only whether there is any rising trend takes fewer, if the contrasts fit the shape of the means.

tables:
  - id: procedures
    chapter: procedure
    title: Subjects in all, and saved against Bonferroni’s correction
    design: dunnett
    grid:
      sides: [1, 2]
      power: [0.8, 0.9]
      k: &arms {from: 2, to: 8}
      delta: 0.5
    compare: &procedures
      Bonferroni: {procedure: bonferroni}
      Single-step: {procedure: single-step}
      Holm: {procedure: holm}
      Hochberg: {procedure: hochberg}
      Step-down: {procedure: step-down}
      Step-up: {procedure: step-up}
    split: sides
    rows: [power, k]
    show: total
    saved: {against: Bonferroni}

  - id: all-arms-work
    chapter: procedure
    title: The size of each arm if the number of effective arms is taken as known
    design: dunnett
    grid: {k: 5, sides: 1, delta: 0.5, df: inf, procedure: step-down, effective: {from: 1, to: 5}, power: [0.8, 0.9]}
    show: [n, total]
    notes: The largest size in a column is the one to plan for.

  - id: allocations
    chapter: allocation
    title: Equal against optimal allocation, step-down
    design: dunnett
    grid: {k: *arms, sides: 1, delta: 0.5, power: 0.8, procedure: step-down}
    compare:
      Equal: {allocation: equal}
      Square root: {allocation: sqrt-k}
      Optimal: {allocation: optimal}
    show: [n, n0, total]
    saved: {against: Equal}

  - id: definitions
    chapter: definition
    title: The size of each arm under each definition of power
    design: dunnett
    grid:
      means: [0, 0.25, 0.5, 0.6, 0.75]
      delta: 0.5
      sides: 1
      power: 0.8
      definition: [all-false, all-pairs, smallest, largest, any-pair, any-false]
      procedure: [single-step, step-down]
    columns: procedure
    show: n

  - id: pairwise
    chapter: other-questions
    title: The size of each group to detect one difference
    grid: {groups: {from: 3, to: 9}, delta: 0.5, power: [0.8, 0.9]}
    compare:
      Tukey: {design: tukey}
      Scheffé: {design: scheffe}
    columns: power
    show: n

  - id: contrasts
    chapter: other-questions
    title: The size of each group to reject the overall null hypothesis
    design: max-contrast
    grid:
      means: [[0, 0.17, 0.33, 0.5], [0, 0.5, 0.5, 0.5], [0, 0, 0, 0.5], [0, 0.5, 0.25, 0]]
      contrasts: [dunnett, williams]
      sides: 1
      power: 0.8
    show: n

figures:
  - id: totals
    chapter: procedure
    title: Subjects in each arm, by procedure
    design: dunnett
    grid: {k: *arms, sides: 1, delta: 0.5, power: 0.8}
    compare: *procedures
