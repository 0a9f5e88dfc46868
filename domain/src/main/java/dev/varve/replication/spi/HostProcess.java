package dev.varve.replication.spi;

import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import java.util.function.Consumer;

/**
 * The identity, clock, randomness and destination for warnings of the process that opens a node's
 * file.
 */
public record HostProcess(
    String actor,
    String varveVersion,
    Time time,
    Randomness randomness,
    Consumer<String> warnings) {}
