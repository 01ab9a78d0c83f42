// The types that the modules share. No page loads this file. The messages are in docs/protocol.md.

/**
 * @typedef {{move_ms?: number, base_ms?: number, increment_ms?: number}} Clock
 * @typedef {{scores: number[], ranks: number[], payoffs: number[] | null, reason: string,
 *   objective?: string}} Result
 * @typedef {{match: string, game: string, players: (string | null)[], rated: boolean, ply: number,
 *   result: Result | null}} Heading
 * @typedef {Heading & {clock: Clock | null, created: string}} Summary
 * @typedef {Heading & {you: number[], position: string, to_move: number | null, legal: string[],
 *   last: string | null, rolls: string[], out: number[], draw_offers: number[], cost: number | null,
 *   clock_ms: number[] | null}} State
 * @typedef {{offer: string, kind: string, by: string, game: string, players: (string | null)[],
 *   clock: Clock | null, rated: boolean, awaiting: string[], status: string,
 *   match: string | null}} Offer
 * @typedef {{matches: Summary[], players: string[], seeks: Offer[], tournaments: string[]}} Lobby
 * @typedef {{tournament: string, game: string, status: string, entrants: string[],
 *   standings: string[][], matches: string[], online?: string[],
 *   names?: Record<string, string[]>}} Tournament
 * @typedef {{ply: number, position: string, seat?: number | null, move?: string | null,
 *   rolls?: string[], cost?: number | null, drawing?: string, generated?: boolean}} Frame
 * @typedef {{places: [string, number, number][], roads: [number, number, number][]}} RoadMap
 * @typedef {{game: string, summary: string, players: number, board: string | null,
 *   options: {name: string, value: string, help: string}[], position: string, drawing: string,
 *   map: RoadMap | null, seats: string[], objective?: string}} Description
 * @typedef {{seat: number, best: string | null, worth: number, loss: number | null,
 *   mistake: boolean}} Verdict
 */

/**
 * What a board is drawn from.
 * @typedef {object} Scene
 * @property {Description} game
 * @property {Frame[]} line The game so far, as far as it is known. Its last frame is drawn.
 * @property {Frame} now
 * @property {Frame | undefined} before
 * @property {string[]} legal Empty unless the viewer may move.
 * @property {number} side The seat at the bottom.
 * @property {number[]} picks The part of a move that has been clicked so far.
 * @property {boolean} isFresh The last move has not been seen yet, and is to be animated.
 * @property {boolean} wasPicked The viewer made it step by step.
 * @property {(move: string) => void} play
 * @property {(picks: number[]) => void} pick
 */

/**
 * @typedef {Node | string | number | false | null | undefined | ReadonlyArray<unknown>} Content
 * @typedef {Record<string, string | number | boolean | null | undefined
 *   | ((event: any) => unknown)>} Attributes
 * @typedef {{box: number[], shapes: Content}} Picture In units of one square.
 */

/**
 * @typedef {object} Board
 * @property {(scene: Scene) => Picture} draw
 * @property {(seat: number, players: number) => Content} [piece] Around the origin.
 * @property {(line: Frame[], seat: number) => string} [tally] How a seat stands.
 * @property {(frame: Frame, before: Frame) => string} [words] For the list of moves.
 */

/**
 * @typedef {object} Page
 * @property {HTMLElement} element
 * @property {() => Promise<void>} load Whenever the connection has been made.
 * @property {(message: any) => void} [hear]
 * @property {(event: KeyboardEvent) => void} [press]
 * @property {() => void} [leave]
 * @property {() => boolean} [onlyWatches]
 */
