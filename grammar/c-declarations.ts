import type { IToken } from 'chevrotain';
import * as t from './c-tokens';
import { lazily, RecoveringParser, type Parsed } from './recovering-parser';

const MOST_LEVELS = 32;

/**
 * One declaration of C, or one constant expression, after the preprocessor and with no code in it.
 */
export class CParser extends RecoveringParser {
  constructor(validate = false) {
    super(t.C_TOKENS, validate);
    this.performSelfAnalysis();
  }

  parseDeclaration(tokens: IToken[]): Parsed {
    return this.parseWith(tokens, () => this.declaration());
  }

  parseExpression(tokens: IToken[]): Parsed {
    return this.parseWith(tokens, () => this.expression());
  }

  protected endOfPart(tokens: readonly IToken[]): number {
    return tokens.length;
  }

  private readonly declaration = this.RULE('declaration', () => {
    this.SUBRULE(this.specifiers);
    this.MANY_SEP({ SEP: t.Comma, DEF: () => this.SUBRULE(this.declarator) });
    this.CONSUME(t.Semicolon);
  });

  private readonly specifiers = this.RULE('specifiers', () => {
    // A name is a type only until there is one. After that it is the member's name.
    let hasType = false;
    this.AT_LEAST_ONE({
      GATE: () => !(hasType && this.nextIs(1, t.Name)),
      ERR_MSG: 'a type',
      DEF: () => {
        hasType ||=
          this.ACTION(() => this.nextIs(1, t.TypeWord, t.Name, t.RecordWord, t.EnumWord)) === true;
        this.OR([
          { ALT: () => this.CONSUME(t.Qualifier) },
          { ALT: () => this.CONSUME(t.TypeWord) },
          { ALT: () => this.CONSUME(t.Name) },
          { ALT: () => this.SUBRULE(this.attributes) },
          { ALT: () => this.SUBRULE(this.record) },
          { ALT: () => this.SUBRULE(this.enumeration) },
        ]);
      },
    });
  });

  private readonly record = this.RULE('record', () => {
    this.CONSUME(t.RecordWord);
    this.MANY(() => this.SUBRULE(this.attributes));
    this.OPTION(() => this.CONSUME(t.Name));
    this.OPTION3(() => {
      this.CONSUME(t.Colon);
      this.MANY4(() => this.CONSUME2(t.Name, { LABEL: 'base' }));
    });
    this.OPTION2(() => {
      this.CONSUME(t.OpenBrace);
      this.nesting('record', MOST_LEVELS, () => this.MANY2(() => this.SUBRULE(this.declaration)));
      this.CONSUME(t.CloseBrace);
      this.MANY3(() => this.SUBRULE2(this.attributes));
    });
  });

  private readonly enumeration = this.RULE('enumeration', () => {
    this.CONSUME(t.EnumWord);
    this.OPTION(() => this.CONSUME(t.RecordWord));
    this.MANY(() => this.SUBRULE(this.attributes));
    this.OPTION2(() => this.CONSUME(t.Name));
    this.OPTION3({
      GATE: () => !this.nextIs(2, t.Numeral),
      DEF: () => {
        this.CONSUME(t.Colon);
        this.nesting('record', MOST_LEVELS, () => this.SUBRULE(this.specifiers));
      },
    });
    this.OPTION4(() => {
      this.CONSUME(t.OpenBrace);
      this.MANY2(() => {
        this.SUBRULE(this.enumerator);
        this.OPTION5(() => this.CONSUME(t.Comma));
      });
      this.CONSUME(t.CloseBrace);
      this.MANY3(() => this.SUBRULE2(this.attributes));
    });
  });

  private readonly enumerator = this.RULE('enumerator', () => {
    this.CONSUME(t.Name);
    this.OPTION(() => {
      this.CONSUME(t.Equals);
      this.SUBRULE(this.expression);
    });
  });

  private readonly declarator = this.RULE('declarator', () => {
    this.MANY(() => {
      this.CONSUME(t.Star);
      this.MANY2(() => this.CONSUME(t.Qualifier));
    });
    this.OR({
      ERR_MSG: 'a name',
      DEF: [
        {
          ALT: () => {
            this.CONSUME(t.Name);
            this.MANY3(() => this.SUBRULE(this.dimension));
            this.OPTION(() => this.SUBRULE(this.width));
          },
        },
        { ALT: () => this.SUBRULE2(this.width) },
      ],
    });
    this.MANY4(() => this.SUBRULE(this.attributes));
  });

  private readonly dimension = this.RULE('dimension', () => {
    this.CONSUME(t.OpenBracket);
    this.OPTION(() => this.SUBRULE(this.expression));
    this.CONSUME(t.CloseBracket);
  });

  private readonly width = this.RULE('width', () => {
    this.CONSUME(t.Colon);
    this.SUBRULE(this.expression);
  });

  private readonly attributes = this.RULE('attributes', () => {
    this.OR([
      { ALT: () => this.CONSUME(t.PackedWord) },
      {
        ALT: () => {
          this.CONSUME(t.AlignWord);
          this.SUBRULE(this.argumentList);
        },
      },
      {
        ALT: () => {
          this.CONSUME(t.AttributeWord);
          this.CONSUME(t.OpenParen);
          this.CONSUME2(t.OpenParen);
          this.MANY_SEP({ SEP: t.Comma, DEF: () => this.SUBRULE(this.attribute) });
          this.CONSUME(t.CloseParen);
          this.CONSUME2(t.CloseParen);
        },
      },
    ]);
  });

  private readonly attribute = this.RULE('attribute', () => {
    this.CONSUME(t.Name);
    this.OPTION(() => this.SUBRULE(this.argumentList));
  });

  private readonly argumentList = this.RULE('argumentList', () => {
    this.CONSUME(t.OpenParen);
    this.MANY_SEP({ SEP: t.Comma, DEF: () => this.SUBRULE(this.expression) });
    this.CONSUME(t.CloseParen);
  });

  /** The operands and operators stand in a row. `src/convert/c/constants.ts` applies precedence. */
  private readonly expression = this.RULE('expression', () => {
    this.nesting('expression', MOST_LEVELS, () => {
      this.SUBRULE(this.operand);
      this.MANY(() => {
        this.OR([
          { ALT: () => this.CONSUME(t.Operator, { LABEL: 'operator' }) },
          { ALT: () => this.CONSUME(t.Star, { LABEL: 'operator' }) },
        ]);
        this.SUBRULE2(this.operand);
      });
      this.OPTION(() => {
        this.CONSUME(t.Question);
        this.SUBRULE(this.expression);
        this.CONSUME(t.Colon);
        this.SUBRULE2(this.expression);
      });
    });
  });

  private readonly operand = this.RULE('operand', () => {
    this.MANY(() => this.CONSUME(t.Operator));
    const leaves = [t.Numeral, t.Character, t.Name, t.Text].map((type) => ({
      ALT: () => this.CONSUME(type, { LABEL: 'leaf' }),
    }));
    const cast = {
      GATE: () => this.isAtCast(),
      IGNORE_AMBIGUITIES: true,
      ALT: () => this.SUBRULE(this.cast),
    };
    const inParentheses = (): void => {
      this.CONSUME(t.OpenParen);
      this.SUBRULE(this.expression);
      this.CONSUME(t.CloseParen);
    };
    const sizeOfType = (): void => {
      this.CONSUME(t.SizeOf);
      this.CONSUME2(t.OpenParen);
      this.SUBRULE(this.specifiers);
      this.CONSUME2(t.CloseParen);
    };
    this.OR({
      ERR_MSG: 'a constant',
      DEF: [...leaves, cast, { ALT: inParentheses }, { ALT: sizeOfType }],
    });
  });

  private readonly cast = this.RULE('cast', () => {
    this.CONSUME(t.OpenParen);
    this.SUBRULE(this.specifiers);
    this.CONSUME(t.CloseParen);
    this.nesting('expression', MOST_LEVELS, () => this.SUBRULE(this.operand));
  });

  /** `(N) - 1` is a subtraction and `(int8_t) - 1` a cast, which only the name can tell. */
  private isAtCast(): boolean {
    if (this.nextIs(2, t.TypeWord, t.Qualifier, t.EnumWord)) return true;
    if (!this.nextIs(2, t.Name) || !this.nextIs(3, t.CloseParen)) return false;
    const startsOperand = this.nextIs(4, t.Numeral, t.Character, t.Name, t.OpenParen, t.SizeOf);
    return startsOperand || /^[~!]$/.test(this.LA(4).image) || this.LA(2).image.endsWith('_t');
  }
}

export const cParser = lazily(() => new CParser());
