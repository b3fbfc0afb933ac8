package dev.layeredconfig.internal.reference;

import java.nio.file.Path;

import dev.layeredconfig.Secret;

/** What a {@code to-file} step writes. It is part of the value that names the file. */
public record FileContents(Path path, Secret contents) {
}
