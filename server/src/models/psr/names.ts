export const MESSAGE = 'Psr\\Http\\Message\\';
export const SERVER_REQUEST = `${MESSAGE}ServerRequestInterface`;
export const RESPONSE = `${MESSAGE}ResponseInterface`;
export const STREAM = `${MESSAGE}StreamInterface`;
export const GUZZLE = 'GuzzleHttp\\Psr7\\';
export const DIACTOROS = 'Laminas\\Diactoros\\';
