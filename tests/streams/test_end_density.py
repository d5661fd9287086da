from tests.support import example, shipped


def test_the_density_at_a_saturated_end_names_its_phase():
    steps = {step.name: step for step in shipped(example("kettle-reboiler")).variants[0].steps}
    assert steps["hot.inlet_density"].text.startswith("As a vapour.")
    assert steps["hot.outlet_density"].text.startswith("As a liquid.")
