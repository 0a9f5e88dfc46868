package dev.varve.telemetry;

/** An Ed25519 public key whose signature on a rule set a tenant accepts. */
public interface TrustedKey {
  /** The SHA-256, in hex, of the key's DER form. */
  String id();

  String pem();
}
