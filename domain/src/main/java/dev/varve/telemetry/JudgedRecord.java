package dev.varve.telemetry;

import dev.varve.encoding.Json;
import java.time.Instant;

/** A stored reading, with the verdict that it got when it arrived. */
public interface JudgedRecord {
  /** Has the reading's id, subject and timestamp too. */
  Judgement judgement();

  /** In its canonical form. */
  Json measurement();

  Instant arrivedAt();
}
