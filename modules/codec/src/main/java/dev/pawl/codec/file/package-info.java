/**
 * Reads files as users have them. Whatever a file shows about itself is detected; whatever it leaves open is refused,
 * with the flag that settles it. Internal, but for {@link dev.pawl.codec.file.FileOptions} and
 * {@link dev.pawl.codec.file.Report}.
 */
@NullMarked
package dev.pawl.codec.file;

import org.jspecify.annotations.NullMarked;
