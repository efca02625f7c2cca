/**
 * Avro, JSON and CSV to and from the domain. Nothing here names a product: records are bound by their components, so a
 * new product needs only its record and its schema.
 */
@NullMarked
package dev.pawl.codec;

import org.jspecify.annotations.NullMarked;
