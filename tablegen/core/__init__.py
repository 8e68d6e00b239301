"""The types that the layers hand on: quantities, designs, sizes, requests and results."""
