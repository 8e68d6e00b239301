"""A wrong critical value in the engine gives a power that agrees with it. The simulations must not."""

import tablegen
from tablegen.simulate import simulate


def test_dunnett_finds_its_own_constants():
    row = tablegen.table("dunnett", k=3, delta=1, n=20, alpha=0.1).iloc[0].to_dict()
    assert simulate("dunnett", row).holds
    assert not simulate("dunnett", row | {"alpha": 0.05}).holds


def test_max_contrast_checks_the_level_of_the_value_that_it_borrows():
    row = tablegen.table("max-contrast", means=[0, 1, 1], contrasts="williams", n=10, alpha=0.1).iloc[0].to_dict()
    assert simulate("max-contrast", row).holds
    assert not simulate("max-contrast", row | {"alpha": 0.05}).holds
