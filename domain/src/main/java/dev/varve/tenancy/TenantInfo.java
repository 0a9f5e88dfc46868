package dev.varve.tenancy;

import java.time.Instant;
import java.util.Map;

/** A tenant's name, creation details, settings and usage. */
public interface TenantInfo {
  String name();

  Instant createdAt();

  String createdBy();

  /**
   * The effective settings by name, including defaults. A setting that has no value is left out.
   */
  Map<String, String> settings();

  Usage usage();
}
