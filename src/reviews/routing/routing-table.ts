import { invalidInput, type Problem, parseInput, readJsonFile, setting, suggest } from '../../core/index.js';
import { CODE_PATTERN, DOMAIN_CODES, type Intensity } from '../taxonomy/schema.js';
import builtIn from './routing.json' with { type: 'json' };
import {
  type Routing,
  type RoutingRequest,
  type RoutingRules,
  routingTableSchema,
  SLA_PRIORITIES,
  type Sla,
} from './schema.js';

const CAUSE_START = /^(?:CD|MG|SY)-[A-Z]?$/;

/** Who owns each kind of complaint, and how soon they must act. */
export class RoutingTable {
  private constructor(readonly rules: RoutingRules) {}

  /** By default, the file that `GANNET_REVIEW_ROUTING` names, or else Gannet's own table. */
  static async load(file = setting('GANNET_REVIEW_ROUTING')): Promise<RoutingTable> {
    const subject = `routing table ${file ?? 'of Gannet'}`;
    const rules = parseInput(routingTableSchema, file ? await readJsonFile(file) : builtIn, subject);
    const problems = problemsOf(rules);
    if (problems.length > 0) throw invalidInput(subject, problems);
    return new RoutingTable(rules);
  }

  ownerOf(code: string): string {
    return closest(this.rules.owners, code) ?? '';
  }

  /** The steps by which complaints with this code are more urgent than their intensity alone makes them. */
  urgencyOf(code: string): number {
    return closest(this.rules.urgency, code) ?? 0;
  }

  /** The role above a team. A team that was assigned by hand may have none. */
  escalationOf(team: string): string | undefined {
    return Object.hasOwn(this.rules.teams, team) ? this.rules.teams[team]?.escalation : undefined;
  }

  /** A mild complaint is low, a moderate one normal and a strong one high, before its code's urgency. */
  slaOf(code: string, intensity: Intensity): Sla {
    const step = Number(intensity.slice(1)) - 1 + this.urgencyOf(code);
    return this.#sla(SLA_PRIORITIES[Math.max(0, step)] ?? 'critical');
  }

  resolve({
    primary_code,
    secondary_codes = [],
    causal_codes = [],
    valence,
    intensity,
  }: RoutingRequest): Routing {
    const { teams, slas, cause_owners } = this.rules;
    const team = this.ownerOf(primary_code);
    const others = [
      ...secondary_codes.map((code) => ({ team: this.ownerOf(code), reason: `Secondary code ${code}` })),
      ...causal_codes.map((code) => ({ team: closest(cause_owners, code) ?? team, reason: `Cause ${code}` })),
    ];
    const isComplaint = valence === 'V-' || valence === 'V+-';
    const sla = isComplaint ? this.slaOf(primary_code, intensity) : this.#sla('low');
    return {
      primary_owner: { team, escalation: this.escalationOf(team) ?? team },
      co_owners: others.filter(
        (other, index) =>
          other.team !== team && others.findIndex((first) => first.team === other.team) === index,
      ),
      sla,
      auto_escalate: isComplaint && slas[sla.priority].auto_escalate,
      notifications: isComplaint ? (teams[team]?.notifications ?? []) : [],
    };
  }

  #sla(priority: Sla['priority']): Sla {
    const { auto_escalate, ...hours } = this.rules.slas[priority];
    return { priority, ...hours };
  }
}

function closest<Value>(byStart: Record<string, Value>, code: string): Value | undefined {
  for (let length = code.length; length > 0; length--) {
    const value = byStart[code.slice(0, length)];
    if (value !== undefined) return value;
  }
  return undefined;
}

function problemsOf({ teams, owners, cause_owners, urgency }: RoutingRules): Problem[] {
  const strayKeys = (part: string, entries: object, pattern: RegExp, examples: string): Problem[] =>
    Object.keys(entries)
      .filter((key) => !pattern.test(key))
      .map((key) => ({ path: `${part}.${key}`, message: `this is no code. Write ${examples}.` }));
  const strayTeams = (part: string, entries: Record<string, string>): Problem[] =>
    Object.entries(entries)
      .filter(([, team]) => !Object.hasOwn(teams, team))
      .map(([key, team]) => ({
        path: `${part}.${key}`,
        message: `"${team}" is not among the teams. ${suggest(team, Object.keys(teams))}`,
      }));
  return [
    ...strayKeys('owners', owners, CODE_PATTERN, 'J, J1 or J1.02'),
    ...strayKeys('urgency', urgency, CODE_PATTERN, 'J, J1 or J1.02'),
    ...strayKeys('cause_owners', cause_owners, CAUSE_START, 'CD- or CD-O'),
    ...strayTeams('owners', owners),
    ...strayTeams('cause_owners', cause_owners),
    ...DOMAIN_CODES.filter((domain) => !(domain in owners)).map((domain) => ({
      path: `owners.${domain}`,
      message: 'missing. Give every domain a team.',
    })),
  ];
}
