import type { Aquifer, Well } from "../aquifer.js";
import { onDemand, varies } from "../varying.js";

/** The well, with indices that follow the conductivity of the cells along its screen. */
export function followingWell(aquifer: Aquifer, well: Well): Well {
  if (!varies(aquifer, "conductivity")) return well;
  const { conductivity } = aquifer.materials;
  const firsts = well.connections.map(({ cells }) => cells.map(({ cell }) => conductivity[6 * cell]));
  const indices = new Float64Array(firsts.length);
  const update = onDemand(aquifer.varying?.clock, indices.length, (k) => {
    const { cells, index } = well.connections[k];
    let [present, first] = [0, 0];
    for (const [i, { cell, transmissivity }] of cells.entries()) {
      aquifer.varying?.follow(cell);
      present += (transmissivity * conductivity[6 * cell]) / firsts[k][i];
      first += transmissivity;
    }
    indices[k] = (index * present) / first;
  });
  const connections = well.connections.map((connection, k) => ({
    ...connection,
    get index(): number {
      update(k);
      return indices[k];
    },
  }));
  return { ...well, connections };
}
