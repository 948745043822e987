import { blocksOf, termsOf, type Action, type ActionOf, type Term } from '../../check/plan';
import { FAILS } from '../values/folding';
import { planChoice, waysInto } from './choices';
import { inferPort, inferTags } from './inference';
import type { Planner, Scope } from './planner';
import { planBlock } from './statements';
import { matches, truthOf } from './tags';
import { Refusal, type Steps } from './write-plan';

export type Branching = ActionOf<'if' | 'switch'>;

export const fails = (block: readonly Action[]): boolean =>
  block.some(({ kind }) => kind === 'fail');
const isInert = (block: readonly Action[]): boolean =>
  block.every(({ kind }) => kind === 'warn' || kind === 'fail');
export const isPort = (term: Term): boolean => term.kind === 'builtin' && term.name === 'port';

/**
 * A `default` that only tests the same name again, as an `include` may, adds its cases to the
 * first.
 */
function withCasesJoined(action: Branching): Branching {
  if (action.kind !== 'switch' || action.otherwise?.length !== 1) return action;
  const [inner] = action.otherwise;
  if (inner.kind !== 'switch' || inner.key.kind !== 'variable' || action.key.kind !== 'variable')
    return action;
  if (inner.key.variable !== action.key.variable) return action;
  return withCasesJoined({
    ...action,
    cases: [...action.cases, ...inner.cases],
    otherwise: inner.otherwise,
  });
}

/** The block that is sure to run, given the tags that are known on this path. */
function certainBlock({ known }: Planner, action: Branching): readonly Action[] | undefined {
  if (action.kind === 'switch') {
    const value = known.isConstant(action.key) ? known.valueOf(action.key) : FAILS;
    if (value === FAILS) return undefined;
    return (
      action.cases.find(({ labels }) => labels.some((label) => matches(label, value)))?.body ??
      action.otherwise
    );
  }
  for (const { condition, body } of action.branches) {
    const truth = truthOf(known, condition);
    if (truth !== false) return truth ? body : undefined;
  }
  return action.otherwise;
}

/** Plans a branching whose formulas can be worked out when the encoder comes to it. */
function planByFormula(planner: Planner, action: Branching, scope: Scope): void {
  const { span } = action;
  const { holder } = scope;
  const choosesPort = !planner.known.hasPort && action.kind === 'switch' && isPort(action.key);
  if (choosesPort) planner.known.hasPort = true;
  const inner = { ...scope, hasEvidence: false };
  const arms = blocksOf(action).map((block) =>
    planner.apart(planner.known, span, () => planBlock(planner, block, inner)),
  );
  const bodies: Steps[] = arms.map(({ steps }) => steps);
  if (choosesPort) inferPort(planner, action as ActionOf<'switch'>, bodies, scope);
  else inferTags(planner, action, bodies, scope);
  planner.use(termsOf(action));
  planner.join(arms.filter((_, index) => !fails(blocksOf(action)[index])));
  if (action.kind === 'if') {
    const branches = action.branches.map(({ condition }, index) => ({
      condition,
      body: bodies[index],
    }));
    planner.add({ kind: 'if', holder, branches, otherwise: bodies[branches.length], span });
  } else {
    const cases = action.cases.map(({ labels }, index) => ({ labels, body: bodies[index] }));
    planner.add({
      kind: 'switch',
      holder,
      key: action.key,
      cases,
      otherwise: bodies[cases.length],
      span,
    });
  }
}

/** An `assert` or a warning. One that leaves a `let` field only one value decides it. */
function planInert(planner: Planner, action: Branching, scope: Scope): void {
  const terms = termsOf(action);
  const viable = blocksOf(action).flatMap((block, index) => (fails(block) ? [] : [index]));
  const isHidden = terms.every((term) => !planner.known.supportOf(term).varies);
  if (viable.length === 1 && isHidden && !planner.canUse(terms)) {
    const [way, other] = waysInto(planner.known, action, viable[0], false);
    const isExact = way && !other && terms.every((term) => !way.supportOf(term).isLoose);
    if (isExact && !planner.decidesCount(way)) planner.adopt(way, action.span);
  }
  planner.whenPossible(action.span, () => {
    if (!planner.canUse(terms)) return false;
    const certain = certainBlock(planner, action);
    if (certain) planBlock(planner, certain, scope);
    else planByFormula(planner, action, scope);
    return true;
  });
}

export function planBranching(planner: Planner, written: Branching, scope: Scope): void {
  const action = withCasesJoined(written);
  const terms = termsOf(action);
  if (action.kind === 'switch' && isPort(action.key) && planner.isAtRoot)
    return planByFormula(planner, action, scope);
  if (blocksOf(action).every(isInert) && action.kind === 'if')
    return planInert(planner, action, scope);
  const isDecided = planner.canUse(terms);
  const certain = certainBlock(planner, action);
  if (certain) return planBlock(planner, certain, scope);
  if (isDecided) return planByFormula(planner, action, scope);
  if (terms.some((term) => planner.known.supportOf(term).varies))
    throw new Refusal(
      action.span,
      'a condition uses both a given value and a `let` field that is not decided yet',
    );
  planChoice(planner, action, scope);
}
