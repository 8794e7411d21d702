"""What a scenario and a plan are: schemas, validation, the plan checker, files and examples."""
