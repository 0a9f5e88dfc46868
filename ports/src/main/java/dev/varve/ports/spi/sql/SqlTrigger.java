package dev.varve.ports.spi.sql;

/** A trigger on a table, with its {@code CREATE} statement. */
public record SqlTrigger(String name, String definition) {}
