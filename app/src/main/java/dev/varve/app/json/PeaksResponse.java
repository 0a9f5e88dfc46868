package dev.varve.app.json;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * The roots of the complete subtrees of a ledger's Merkle tree, from which a verifier can continue.
 *
 * @param size how many entries the subtrees cover
 * @param peaks the roots, in base64
 */
@Schema(name = "Peaks")
public record PeaksResponse(long size, List<String> peaks) {}
