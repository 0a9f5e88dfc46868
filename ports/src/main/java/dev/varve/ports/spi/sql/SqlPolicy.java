package dev.varve.ports.spi.sql;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL row-level security policy.
 *
 * @param command {@code ALL}, {@code SELECT}, {@code INSERT}, {@code UPDATE} or {@code DELETE}
 * @param permissive false for a restrictive policy, which can only narrow what the others allow
 * @param roles sorted; {@code public} stands for everyone
 * @param usingSql the condition for the rows that can be seen
 * @param checkSql the condition for the rows that can be written
 */
public record SqlPolicy(
    String name,
    String command,
    boolean permissive,
    List<String> roles,
    @Nullable String usingSql,
    @Nullable String checkSql) {}
