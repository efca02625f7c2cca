/** Binds domain records to JSON trees and Avro schemas by their components. Internal. */
@NullMarked
package dev.pawl.codec.bind;

import org.jspecify.annotations.NullMarked;
