/**
 * Layer providers for environment variables, plain files, dotenv files and directories.
 */
@NullMarked
package dev.layeredconfig.internal.source;

import org.jspecify.annotations.NullMarked;
