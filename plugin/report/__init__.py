"""The self-contained HTML page of `milepost plan --html`."""
