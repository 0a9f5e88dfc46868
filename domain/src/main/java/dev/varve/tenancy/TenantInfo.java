package dev.varve.tenancy;

import java.time.Instant;
import java.util.Map;

/** A tenant as the store knows it. */
public interface TenantInfo {
  String name();

  Instant createdAt();

  String createdBy();

  /** The settings in force, defaults among them, by name. One that has no value is left out. */
  Map<String, String> settings();

  Usage usage();
}
