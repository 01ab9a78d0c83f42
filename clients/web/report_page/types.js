// The report's data. No page loads this file.

/**
 * @typedef {{name: string, rank: number, elo: number, elo_error: number, mu: number,
 *   sigma: number, payoff?: number | null, payoff_error?: number | null}} Standing
 * @typedef {{id: string, players: string[], scores: string, result: Result, notes: string,
 *   cost?: number, payoffs?: string, start: number, frames: Frame[]}} PlayedGame
 * @typedef {object} ReportData
 * @property {string} game
 * @property {number} games
 * @property {boolean} finished
 * @property {string} objective
 * @property {string[]} remarks
 * @property {string[]} tie_breaks
 * @property {Standing[]} players
 * @property {string[][]} table
 * @property {({points: number, games: number} | null)[][]} cross_table
 * @property {{lower: number, upper: number}} [sprt]
 * @property {string} sprt_text
 * @property {number[]} llr
 * @property {PlayedGame[]} records
 * @property {Description[]} starts
 * @property {[string, number, string, number, number][]} forfeits A name, a record's number, the
 *   reason, and the places in `causes` of the cause and of the log's part.
 * @property {string[]} causes
 * @property {[string, string][]} logs
 */
