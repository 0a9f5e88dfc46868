package dev.varve.ports.internal.sql;

/** A trigger on a table, with its {@code CREATE} statement. */
public record SqlTrigger(String name, String definition) {}
