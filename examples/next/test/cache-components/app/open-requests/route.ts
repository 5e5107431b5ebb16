import { connection } from 'next/server';
import { openRequests } from '../../../fixture/copied/open-requests';

export async function GET() {
  await connection();
  return Response.json(openRequests().size);
}
