import pytest

import mfncli
from cases import FIFTHS, bits, grid
from mfncli import InputError, Network
from mfncli.analyses.tabulation import tabulate
from mfncli.engine.allowance import Allowance
from mfncli.engine.lowering import Problem
from mfncli.engine.run import Run
from mfncli.methods.sweep import Sweeper
from mfncli.model.question import Question


def test_a_second_sweep_neither_reduces_nor_orders_again():
    network = Network(**grid(4, 5, FIFTHS))
    problem = Problem(Question(network))
    sweeper, run = Sweeper(problem), Run("", Allowance(threads=1))
    assert not sweeper.sweep(run, exact_seconds=0, bounding_share=0).exact
    assert sweeper._groundwork.searches == 2  # the reduction, and the order of its one core
    second = sweeper.sweep(run)
    assert sweeper._groundwork.searches == 2
    assert bits(tabulate(problem, second, 0)) == bits(mfncli.solve(network, method="sweep"))


def test_a_method_that_does_not_take_a_question_names_those_that_do():
    with pytest.raises(InputError, match="importance has the methods auto, sweep, sample, not"):
        mfncli.importance(Network([(1, 2)], states=FIFTHS), 1, method="bat")
