"""Small scenarios whose answers are known in closed form."""


def two_centers(*disturbances):
    """Two centers of 100, each through its own dock of 100; a unit short costs 10."""
    return {
        "name": "two centers",
        "cross_dock": {
            "plants": [{"id": "P", "capacity": 200}],
            "docks": [{"id": f"D{i}", "capacity": 100, "fixed_cost": 50} for i in (1, 2)],
            "centers": [{"id": f"C{i}", "demand": 100, "shortage_cost": 10} for i in (1, 2)],
            "inbound": [{"plant": "P", "dock": f"D{i}"} for i in (1, 2)],
            "outbound": [{"dock": f"D{i}", "center": f"C{i}"} for i in (1, 2)],
        },
        "disturbances": list(disturbances),
    }


def dock_cut(name, dock, factor, **timing):
    return {"id": name, "target": f"cross_dock.dock.{dock}.capacity", "factor": factor, **timing}


def pump(due_h=9, **changes):
    """One lot that needs 6 of the 12 hours, from the only tank with stock."""
    lot = {"id": "Airport", "due_h": due_h, **changes}
    return {"base": "pump-outage", "name": "pump", "tank_farm": {"customers": [lot]}}
