// The only file that touches TensorFlow.js. It is loaded to train a network, and never to predict.
import { createRequire } from "node:module";
import type * as Core from "@tensorflow/tfjs-core";
import type { Backpropagation } from "../../rom/neural/fitting.js";
import { InputError } from "../errors.js";
import { suggestion } from "../wording.js";

type TensorFlow = typeof Core;

const SETTING = "HALOCLINE_TFJS_BACKEND";
/** In order of preference. */
const PACKAGES: Readonly<Record<string, string>> = {
  tensorflow: "@tensorflow/tfjs-node",
  wasm: "@tensorflow/tfjs-backend-wasm",
  cpu: "@tensorflow/tfjs-backend-cpu",
};

const load: NodeJS.Require = createRequire(import.meta.url);

/** Starts the back end that the environment names, or else the first that works. */
export async function openTensorFlow(): Promise<Backpropagation> {
  const names = Object.keys(PACKAGES);
  const wanted = process.env[SETTING];
  if (wanted && !names.includes(wanted))
    throw new InputError([
      { setting: SETTING, cause: `"${wanted}" is no back end`, remedy: suggestion(wanted, names) },
    ]);
  const faults = [];
  for (const name of wanted ? [wanted] : names) {
    try {
      return backpropagationOn(await start(name));
    } catch (error) {
      const cause = `the back end "${name}" did not start: ${(error as Error).message.split("\n")[0]}`;
      faults.push({ setting: wanted && SETTING, cause, remedy: `Install ${PACKAGES[name]}, or choose another.` });
    }
  }
  throw new InputError(faults);
}

async function start(name: string): Promise<TensorFlow> {
  const backend = load(PACKAGES[name]);
  // The native package brings the core that it registered with.
  const tf: TensorFlow = name === "tensorflow" ? backend : load("@tensorflow/tfjs-core");
  // Otherwise it prints advice on back ends.
  tf.enableProdMode();
  // The WebAssembly module would take over the process's handling of errors.
  const events: NodeJS.EventEmitter = process;
  const before = ["uncaughtException", "unhandledRejection"].map((event) => ({ event, kept: events.listeners(event) }));
  const hasStarted = await tf.setBackend(name);
  for (const { event, kept } of before) {
    for (const listener of events.listeners(event))
      if (!kept.includes(listener)) events.off(event, listener as () => void);
  }
  if (!hasStarted) throw new Error("it could not be initialised");
  return tf;
}

/**
 * Tensors have a row per unit and a column per example. The chain rule is written out, because tfjs-core registers no
 * gradients under Node, and because the WebAssembly back end multiplies quickly only what is already transposed.
 */
function backpropagationOn(tf: TensorFlow): Backpropagation {
  return (inputs, hidden, slopesOf) => {
    const gradients: Float32Array[] = [];
    tf.tidy(() => {
      const tensor = (values: Float64Array, rows: number): Core.Tensor =>
        tf.tensor2d(new Float32Array(values), [rows, values.length / rows]);
      const ones = tf.ones([1, inputs.rows]);
      let values = tensor(inputs.values, inputs.columns);
      const layers = hidden.map((layer) => {
        const [weights, given] = [tensor(layer.values, layer.columns), tf.concat([values, ones])];
        // tanh(z) = 2σ(2z) − 1, and σ has a SIMD kernel.
        values = tf.sub(tf.mul(tf.sigmoid(tf.matMul(tf.mul(weights, 2), given)), 2), 1);
        return { weights, given, values };
      });
      let slopes = tensor(slopesOf(values.dataSync<"float32">()), values.shape[0]);
      for (const layer of layers.toReversed()) {
        const inner = tf.mul(slopes, tf.sub(1, tf.mul(layer.values, layer.values)));
        gradients.unshift(tf.matMul(inner, tf.transpose(layer.given)).dataSync<"float32">());
        if (layer === layers[0]) break;
        slopes = tf.matMul(tf.slice(tf.transpose(layer.weights), 0, layer.given.shape[0] - 1), inner);
      }
    });
    return gradients;
  };
}
