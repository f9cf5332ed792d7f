"""Measures oledd beside luma.oled. docs/performance.md gives the method."""
