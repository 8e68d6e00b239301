"""Paired observations: the one-sample t test on their differences, of which ``sd`` is the standard deviation."""

from dataclasses import replace

from tablegen.designs.means import one_sample_t

DESIGN = replace(one_sample_t.DESIGN, name="paired-t")
