import pytest
from hypothesis import given
from hypothesis import strategies as st

from sim.clock import Clock
from sim.links import Inlet, Outlet
from sim.store import Store


def test_a_full_store_holds_its_inflow_back_to_its_outflow():
    clock, told = Clock(), []
    store = Store(clock, 4, capacity=10)
    into, out = store.inflow(lambda: told.append(clock.now)), store.outflow()
    into.set(3), out.set(1)
    clock.run_through(5)
    assert (told, store.level, into.rate, into.moved) == ([3], 10, 1, 11)


def test_a_large_request_does_not_starve_a_small_one():
    clock, woken = Clock(), {}
    store = Store(clock)
    for amount in (100, 0.3):
        store.when_has(amount).callbacks.append(lambda _, a=amount: woken.update({a: clock.now}))
    store.inflow().set(0.1)
    clock.run_through(50)
    assert woken == {0.3: pytest.approx(3)}


amounts = st.floats(0, 20)


@given(st.lists(st.tuples(st.floats(0, 5), amounts, amounts, amounts, amounts), max_size=12))
def test_a_link_neither_creates_nor_loses(steps):
    clock = Clock()
    store = Store(clock, 7, capacity=30)
    inlet, out, taken = Inlet(clock, store, None), store.outflow(), 0
    outlet = Outlet([(inlet, 2.5)], None)
    for hours, rate_in, rate_out, put, take in steps:
        outlet.send(rate_in), out.set(rate_out), outlet.put(put)
        taken += store.take(take)
        clock.run_through(clock.now + hours)
        assert 0 <= store.level <= 30 + 1e-12
    assert inlet.received == pytest.approx(2.5 * outlet.sent)
    assert 7 + inlet.received == pytest.approx(out.moved + taken + store.level)


def test_an_outlet_with_two_links_counts_its_product_once():
    clock = Clock()
    inlets = [Inlet(clock, Store(clock), None) for _ in range(2)]
    outlet = Outlet([(inlets[0], 1), (inlets[1], 10)], None)
    outlet.send(6)
    clock.run_through(2)
    assert (outlet.sent, inlets[0].received, inlets[1].received) == (12, 6, 60)
