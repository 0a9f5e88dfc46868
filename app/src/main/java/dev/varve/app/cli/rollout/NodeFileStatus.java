package dev.varve.app.cli.rollout;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The schema of a node's file with the number of its pending events. Text output lists the tables
 * separately, and leaves them out here.
 */
record NodeFileStatus(
    @JsonUnwrapped NodeSchemaResult schema,
    long pending,
    @JsonInclude(NON_NULL) @Nullable List<NodeTableStatus> tables) {}
