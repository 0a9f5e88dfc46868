package dev.varve.ports.spi.sql;

/**
 * A text value whose bytes are not UTF-8, which SQLite stores without complaint.
 *
 * @param hex its bytes
 */
public record MalformedText(String hex) {}
