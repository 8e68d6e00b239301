"""The confidence interval of a mean difference within pairs, whose standard deviation is ``sd``."""

from dataclasses import replace

from tablegen.designs.intervals import ci_mean_t

DESIGN = replace(ci_mean_t.DESIGN, name="ci-paired")
