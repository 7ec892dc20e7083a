"""What `import flexdash` offers."""
