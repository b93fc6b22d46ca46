// Compressed bytes in base 64, for the module and for links.

export async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const plain = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return plain.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Gives up with a `RangeError` as soon as there are more than `most` bytes. */
export async function unpack(packed: string, most: number): Promise<Blob> {
  const binary = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
  let at = 0;
  // In small pieces, since each is inflated whole before anyone can count it.
  const pieces = new ReadableStream<BufferSource>({
    pull(controller): void {
      const piece = new Uint8Array(Math.min(1 << 14, binary.length - at));
      for (let own = 0; own < piece.length; own++) piece[own] = binary.charCodeAt(at++);
      if (piece.length > 0) controller.enqueue(piece);
      else controller.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("gzip")).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > most) {
      await reader.cancel();
      throw new RangeError("too large");
    }
    parts.push(next.value);
  }
  return new Blob(parts);
}
