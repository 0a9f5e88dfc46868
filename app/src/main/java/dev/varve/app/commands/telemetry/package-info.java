/** The commands for telemetry, its rule sets, and the replay of its verdicts. */
@NullMarked
package dev.varve.app.commands.telemetry;

import org.jspecify.annotations.NullMarked;
