export { createNodes } from './graph/create-nodes';
export const name = 'jobpack';
