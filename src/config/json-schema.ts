import { type } from 'arktype';
import { isObject, type JsonObject } from '../io/json.ts';
import {
  hookOptions,
  languageServerOptions,
  REQUIRED_OF_SERVER,
  skillOptions,
  workOptions,
} from './schema.ts';

const COMMENT_KEYS = { '^(_|\\$|//)': {} };

const closedObject = (properties: JsonObject) => ({
  type: 'object',
  properties,
  patternProperties: COMMENT_KEYS,
  additionalProperties: false,
});

const mapOf = (values: JsonObject) => ({
  type: 'object',
  patternProperties: COMMENT_KEYS,
  additionalProperties: values,
});

function schemaOf(definition: unknown): JsonObject {
  if (isObject(definition)) {
    return closedObject(
      Object.fromEntries(Object.entries(definition).map(([key, child]) => [key, schemaOf(child)])),
    );
  }
  const { $schema: _, ...schema } = type
    .raw(definition)
    .toJsonSchema({ fallback: ({ base }) => base });
  return schema;
}

/** The JSON Schema of a user's or project's super-claude-config.json. */
export function configJsonSchema(): JsonObject {
  const skills = mapOf({ $ref: '#/$defs/skill' });
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'super-claude-config.json',
    ...mapOf(closedObject({ skills, hooks: { type: 'object' } })),
    properties: {
      workflow: closedObject({
        skills,
        hooks: schemaOf(hookOptions),
        proof: schemaOf(workOptions.proof),
        agents: schemaOf(workOptions.agents),
        languageServers: mapOf({
          ...schemaOf(languageServerOptions),
          required: REQUIRED_OF_SERVER,
        }),
      }),
    },
    $defs: { skill: schemaOf(skillOptions) },
  };
}
