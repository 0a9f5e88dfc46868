/**
 * What a running service has whatever protocol it speaks: its workers, certificate, health, metrics
 * and log. Nothing here names a tenant in a label, or a token or a row's value in a log line.
 */
@NullMarked
package dev.varve.app.serving;

import org.jspecify.annotations.NullMarked;
