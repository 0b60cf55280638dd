/** The bundler and Vitest both give the text of a file whose name is followed by `?raw`. */
declare module '*?raw' {
  const text: string;
  export default text;
}
