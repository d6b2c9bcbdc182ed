"""The recurrent network against its equations, finite differences and a known melody."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit
from threadpoolctl import threadpool_info, threadpool_limits

import entoa
from entoa.estimation import gru, recurrent_training
from entoa.estimation.outline import Partition
from entoa.estimation.products import rounded_matmul
from entoa.estimation.recurrent import ForwardPass, Inputs, Parameters
from entoa.estimation.recurrent_training import Example, fit_recurrent, random_parameters

LIKE = Example(np.zeros((1, 5)), np.zeros((1, 4)), np.ones(1), np.zeros((1, 3)), np.ones(1))


@given(sizes=st.lists(st.integers(1, 5), min_size=1, max_size=5))
def test_packed_sequences_get_the_states_that_each_gets_alone_in_both_directions(sizes):
    rng, sequences = np.random.default_rng(0), Partition(sizes)
    projected, matrix = rng.normal(size=(1, 2, sum(sizes), 6)), rng.normal(size=(1, 2, 2, 6))
    packing = gru.Packing(sequences)
    states = packing.unpack(gru.forward(packing.pack(projected), matrix, packing.steps, np.matmul))
    for rows in sequences.split(np.arange(sum(sizes))):
        for way, order in enumerate((rows, rows[::-1])):
            state = np.zeros(2)
            for row in order:
                given_in, recurrent = projected[0, way, row], state @ matrix[0, way]
                reset, update = expit(2 * (given_in[:4] + recurrent[:4])).reshape(2, 2)
                state = update * state + (1 - update) * np.tanh(
                    given_in[4:] + reset * recurrent[4:]
                )
                assert states[0, way, row] == pytest.approx(state)


def test_the_gradient_is_that_of_finite_differences():
    rng = np.random.default_rng(0)
    phones, sentences = Partition([2, 1, 3, 1, 2, 2]), Partition([1, 3, 2])
    inputs = Inputs(rng.normal(size=(6, 5)), rng.normal(size=(11, 4)), phones, sentences)
    parameters = Parameters(*(rng.normal(0, 0.3, array.shape) for array in random_parameters(LIKE)))
    d_outputs = rng.normal(size=(2, 11, 3))

    def run(parameters):
        masks = np.random.default_rng(1)
        return ForwardPass(parameters, inputs, lambda shape: 2.0 * masks.integers(2, size=shape))

    for name, gradient in run(parameters).backward(d_outputs)._asdict().items():
        array = getattr(parameters, name)
        nudge = 1e-7 * rng.normal(size=array.shape)
        up, down = (run(parameters._replace(**{name: array + each})) for each in (nudge, -nudge))
        change = ((up.outputs - down.outputs) * d_outputs).sum() / 2
        assert (gradient * nudge).sum() == pytest.approx(change, rel=1e-4, abs=0), name


def test_it_learns_what_only_a_far_syllable_tells(tmp_path, monkeypatch):
    """The sentence rises or falls by 4 semitones, as its first syllable alone says."""
    np.savez(tmp_path / "start.npz", **random_parameters(LIKE).weights())
    monkeypatch.setattr(recurrent_training, "PRETRAINED", tmp_path / "start.npz")

    def example(sign):
        syllables = np.zeros((6, 5), np.float32)
        syllables[0, :3], syllables[:, 3:] = sign, np.linspace(-1, 1, 6)[:, None]
        f0 = (sign * np.linspace(-2, 2, 6, dtype=np.float32))[:, None].repeat(3, axis=1)
        return Example(syllables, np.zeros((6, 4), np.float32), np.ones(6, int), f0, np.ones(6))

    network = fit_recurrent([example(sign) for sign in (1, -1, -1) * 80]).network
    for sign in (1, -1):
        f0, _ = network(Inputs(*example(sign)[:2], Partition([1] * 6), Partition([6])))
        assert f0[-1] == pytest.approx([2 * sign] * 3, abs=0.6)


@given(count=st.integers(1, 100), first=st.integers(0, 99))
def test_a_row_of_a_product_has_the_same_bits_in_any_batch(count, first):
    rng = np.random.default_rng(0)
    rows, matrix = (rng.normal(size=s).astype(np.float32) for s in ((200, 300), (2, 300, 64)))
    matrix /= 300**0.5
    whole, part = rounded_matmul(rows, matrix), slice(first, first + count)
    assert np.allclose(whole, rows @ matrix, atol=0.02)
    assert np.array_equal(rounded_matmul(rows[part], matrix), whole[:, part])


def test_a_prediction_leaves_the_callers_threads_as_they_were():
    with threadpool_limits(2):
        before = threadpool_info()
        entoa.predict("Onde vas?", language="gl")
        assert threadpool_info()[: len(before)] == before
