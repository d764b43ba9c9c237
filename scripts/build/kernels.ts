import asc from "assemblyscript/asc";
import { writeConstants } from "./generated.js";

/** Compiles numerics/assembly to WebAssembly. The module has no runtime and no memory of its own. */
export async function buildKernels(): Promise<void> {
  let binary: Uint8Array = new Uint8Array();
  const flags = "-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --use abort=";
  const { error, stderr } = await asc.main(["numerics/assembly/index.ts", "-o", "kernels.wasm", ...flags.split(" ")], {
    writeFile: (_name, contents) => {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  await writeConstants("numerics/kernels.generated.ts", { KERNELS_BASE64: Buffer.from(binary).toString("base64") });
}
