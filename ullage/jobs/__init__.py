"""Long work in processes of its own, which outlive the page that started it."""
