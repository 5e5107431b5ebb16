import { ServerRouter, type HandleDocumentRequestFunction } from 'react-router';
import { render } from '../../fetch.js';

export default (async (request, status, headers, context) => {
  const html = await render(<ServerRouter context={context} url={request.url} />, request);
  headers.set('content-type', 'text/html; charset=utf-8');
  return new Response(html, { status, headers });
}) satisfies HandleDocumentRequestFunction;
