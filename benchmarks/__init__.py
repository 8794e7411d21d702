"""Speed and quality against baselines, both measured in the same run."""
