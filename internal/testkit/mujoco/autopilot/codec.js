// MAVLink, by node-mavlink.

import mavlink from "node-mavlink";

/** @import { MavLinkData, MavLinkDataConstructor } from "node-mavlink" */

export const { common, minimal } = mavlink;

const registry = { ...minimal.REGISTRY, ...common.REGISTRY };

/** @type {<T extends MavLinkData>(kind: MavLinkDataConstructor<T>, fields: Partial<T>) => T} */
export const make = (kind, fields) => Object.assign(new kind(), fields);

export class Codec {
  /** PX4 may speak MAVLink 1 until it hears the newer one. */
  #heardVersion2 = false;
  #sequence = 0;
  #splitter = new mavlink.MavLinkPacketSplitter();
  #protocols;

  /** @param {number} system */
  constructor(system) {
    this.#protocols = [new mavlink.MavLinkProtocolV1(system, 1), new mavlink.MavLinkProtocolV2(system, 1)];
  }

  /** @param {MavLinkData} message */
  encode(message) {
    const old = !this.#heardVersion2 && message instanceof minimal.Heartbeat;
    return this.#protocols[old ? 0 : 1].serialize(message, this.#sequence++ % 256);
  }

  /**
   * Throws unless the datagram is one whole MAVLink 2 frame with a right checksum.
   * @param {Buffer} datagram
   */
  decode(datagram) {
    this.#splitter.write(datagram);
    if (!this.#splitter.read()?.buffer.equals(datagram)) {
      throw new Error(`${datagram.toString("hex")} is not a frame`);
    }
    const protocol = this.#protocols[1];
    this.#heardVersion2 = true;
    return protocol.data(protocol.payload(datagram), registry[protocol.header(datagram).msgid]);
  }
}
