"""From samples: fits, bootstrap, exact bounds, basis values, diagnostics and studies."""
