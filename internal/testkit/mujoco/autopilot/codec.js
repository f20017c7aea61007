// MAVLink, by node-mavlink.

import mavlink from "node-mavlink";

/** @import { MavLinkData, MavLinkDataConstructor } from "node-mavlink" */

export const { common, minimal } = mavlink;

const signingBegan = Date.UTC(2025, 0, 1);
const registry = { ...minimal.REGISTRY, ...common.REGISTRY };

/** @type {<T extends MavLinkData>(kind: MavLinkDataConstructor<T>, fields: Partial<T>) => T} */
export const make = (kind, fields) => Object.assign(new kind(), fields);

export class Codec {
  /** PX4 may speak MAVLink 1 until it hears the newer one. */
  #heardVersion2 = false;
  #sequence = 0;
  #splitter = new mavlink.MavLinkPacketSplitter();
  #protocols;
  #key;

  /** @param {number} system @param {Buffer} [key] */
  constructor(system, key) {
    const { MavLinkProtocolV1: V1, MavLinkProtocolV2: V2 } = mavlink;
    this.#protocols = { old: new V1(system, 1), current: new V2(system, 1, key ? V2.IFLAG_SIGNED : 0) };
    this.#key = key;
  }

  /** What bypasses the radio needs a link of its own, or it would outdate all that is on its way. @param {MavLinkData} message */
  encode(message, link = 0) {
    const { old, current } = this.#protocols;
    const count = this.#sequence++;
    if (this.#key) {
      // A timestamp must rise with each frame.
      return current.sign(current.serialize(message, count % 256), link, this.#key, signingBegan + count);
    }
    return (!this.#heardVersion2 && message instanceof minimal.Heartbeat ? old : current).serialize(
      message,
      count % 256,
    );
  }

  /** Whether a frame has the signature that the key asks for, if there is one. @param {Buffer} datagram */
  accepts(datagram) {
    return !this.#key || ((datagram[2] & 1) === 1 && new mavlink.MavLinkPacketSignature(datagram).matches(this.#key));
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
    const protocol = this.#protocols.current;
    this.#heardVersion2 = true;
    return protocol.data(protocol.payload(datagram), registry[protocol.header(datagram).msgid]);
  }
}
